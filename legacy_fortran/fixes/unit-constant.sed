# The factor that the laminar march uses.
2409s/6275/62725/
