name := "stfae"
