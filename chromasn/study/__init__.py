"""Many injections together.

`validation` is the way in, and `results` what comes out. Beside its five steps stand `batch`,
`plan` and `limit_table`, which serve the other commands.
"""
