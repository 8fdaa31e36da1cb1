"""Reading bodies, checking proofs and writing files, in processes of their own.

Exact arithmetic on a stranger's numbers can take any amount of time and memory, and a thread can
be neither stopped nor kept from holding up the others. A process can.
"""
