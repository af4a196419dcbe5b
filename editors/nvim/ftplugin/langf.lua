require("treadle.buffer").setup("ml")
