"""The compiled search. It works in floats and proves nothing, but keeps what a proof will need."""
