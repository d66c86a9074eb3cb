"""Drawing and measuring null graphs, on a pool of workers and with checkpoints.

A *run* is one network under one null. A *job* is the sampling for a run, in the form that is sent to workers. A *task*
is one piece of a job, and a *batch* is several tasks that are sent together.

There are four kinds of task. A *pilot* tries walks from independent starts, to tune the walk and to check that it
mixes. The *observed* task measures the network itself, a *trace* follows a walk from the network, and a *replicate*
draws and measures one null graph.
"""
