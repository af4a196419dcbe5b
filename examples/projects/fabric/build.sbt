name := "fabric"
