from ellipsolve.service.cli import main

main(prog_name="ellipsolve")
