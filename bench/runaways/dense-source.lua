load("f" .. ("{}"):rep(6e5))
