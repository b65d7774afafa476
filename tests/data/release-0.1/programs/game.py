import sys

import levelsmith

assert levelsmith.__file__.startswith(sys.argv[1]) and not {"gymnasium", "ray"} & sys.modules.keys()
level = levelsmith.Generator("zelda", path=24).generate(7)
assert level.valid and abs(level.evaluate().metrics["path"] - 24) < 3
print(*level.rows)
