"""The third stage of reading, which decides what the rows and columns of a text file, a sheet or a DataFrame mean.

A table can often be interpreted in several ways, for example as an edge list or as a matrix. Each such interpretation
is called a reading. `layout` chooses one, with the help of `scoring` if neither the options nor the file decide, and
`account` checks that it has used or explicitly left out every row and column.
"""
