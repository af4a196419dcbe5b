type 'a reader = Parser of (int list -> ('a * int list) option)
let parse (Parser read) s = read s
let cond accepts = Parser (function c :: rest when accepts c -> Some (c, rest) | _ -> None)
let const wanted = cond (fun c -> c = wanted)
let map p f = Parser (fun s -> match parse (p ()) s with Some (v, rest) -> Some (f v, rest) | None -> None)
let both l r = Parser (fun s -> match parse (l ()) s with
  | None -> None
  | Some (a, middle) -> match parse (r ()) middle with Some (b, rest) -> Some ((a, b), rest) | None -> None)
let either l r = Parser (fun s -> match parse (l ()) s with None -> parse (r ()) s | found -> found)
let digit = map (fun () -> cond (fun c -> c >= 48 && c <= 57)) (fun c -> c - 48)
let after c p = map (fun () -> both (fun () -> const c) p) snd
let rec sum = lazy (either
  (fun () -> map (fun () -> both (fun () -> digit) (fun () -> after 43 (fun () -> Lazy.force sum))) (fun (a, b) -> a + b))
  (fun () -> digit))
let input = List.of_seq (Seq.map Char.code (String.to_seq "1+2+3+4+5+6+7+8+9+1+2+3+4+5+6+7+8+9"))
let rec total n sofar =
  if n = 0 then sofar else total (n - 1) (sofar + match parse (Lazy.force sum) input with Some (v, []) -> v | _ -> 0)
let () = print_int (total 40000 0)
