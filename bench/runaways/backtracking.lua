return ("a"):rep(36):find(("a*"):rep(7) .. "b")
