require("treadle.buffer").detect()
