require("treadle.indent").setup()
