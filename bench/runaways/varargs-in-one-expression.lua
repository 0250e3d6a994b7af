load("return {" .. ("{...},"):rep(1e4) .. "}")(table.unpack({}, 1, 5e5))
