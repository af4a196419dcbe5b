require("treadle.buffer").setup("scala")
