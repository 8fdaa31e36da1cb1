import sys

from ellipsolve.service.api.openapi import openapi_yaml

sys.stdout.buffer.write(openapi_yaml().encode())
