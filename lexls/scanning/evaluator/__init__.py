"""The interpreter of statement trees. It has fuel, and no effect outside its own store.

`lexls generate` joins these modules into a scanner. So they import only each other, the trees, the
program's records and the driver, and no two of them define the same name.
"""
