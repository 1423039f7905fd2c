"""A rating plan, applied to policies.

`plan` holds the plan as data, `coding` finds each policy's levels, and `compiler` writes the SQL.
`in_force` rates a book at present and proposed rates, and `cells` sums experience for `fits`.
"""
