name := "fiber"
