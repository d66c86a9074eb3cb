"""A study tests one or more networks against one or more null models.

One network under one null model is called a *run*. `planning` decides which runs there are, `running` draws and
measures their null graphs, `analysis` turns those samples into tests and verdicts, and `storage` keeps it all in a
folder. `records` has the data types that pass between these stages.
"""
