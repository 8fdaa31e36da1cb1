"""LDLᵀ of a sparse symmetric matrix whose pivots have known signs, for many diagonals in turn.

`plan` chooses the order, `layout` places the factor in dense panels, and `factors` computes it.
"""
