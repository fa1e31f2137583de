"""What the other packages share, with no earthquake engineering in it.

Start with `arguments` (checks at the public boundary) and `limits` (on work and memory). `files`, `archives` and
`small_tables` read and write; `ledger` lists what a run reads and writes; `threads` runs tasks.
"""
