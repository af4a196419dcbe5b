let rec inner i j sum = if j > 6000 then sum else inner i (j + 1) ((sum + i * j) mod 1000003)
let rec outer i sum = if i > 6000 then sum else outer (i + 1) (inner i 1 sum)
let () = print_int (outer 1 0)
