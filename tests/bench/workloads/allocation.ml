type tree = Leaf | Node of tree * tree
let rec build depth = if depth = 0 then Leaf else Node (build (depth - 1), build (depth - 1))
let rec size = function Leaf -> 0 | Node (left, right) -> 1 + size left + size right
let rec churn rounds sum = if rounds = 0 then sum else churn (rounds - 1) (sum + size (build 14))
let kept = build 18
let () = let sum = churn 400 0 in print_int (sum + size kept)
