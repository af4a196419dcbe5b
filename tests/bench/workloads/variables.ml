let seed = ref 1
let hits = ref 0
let next () = seed := (!seed * 1103 + 12345) mod 1000003; !seed
let repeat times action = for _ = 1 to times do action () done
let count () =
  let odd = ref 0 in
  repeat 8000000 (fun () ->
    if next () mod 2 = 1 then incr odd;
    if next () < 500000 then incr hits);
  !odd
let () = let odd = count () in print_int (odd + !hits)
