"""The page in the browser. It computes nothing.

`server` listens, `guard` lets only its user in, and `routes` answers. A `workspace` is the open
folder; `screens/` turn it into JSON, `changes` save to it, and `static/` is the page itself.
"""
