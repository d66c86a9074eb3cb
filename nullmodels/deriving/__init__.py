"""The steps that derive the tested network from the data: projecting, cutting by weight, and choosing components.

Each step is a small immutable value in a module of its own, which also declares the step's options. A step gives a
`StepRecord`, with its words for the methods section and the works that it cites. No step reads a file.
"""
