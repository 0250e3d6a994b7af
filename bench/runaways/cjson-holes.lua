local cjson = require("cjson")
cjson.encode_sparse_array(false, 0)
return cjson.encode({ [2 ^ 31 - 1] = true })
