"""Decide every claim in a set of files.

files       which reader a file needs      (decoding, jsonfiles, tables, workbooks)
records     one claim, whatever the file
runner      many claims at once, in input order      (cluster, for Dask)
folder      certificates, and the journal that lets an audit resume
results     what became of each claim      (spreadsheet, report, plot, curves)
"""
