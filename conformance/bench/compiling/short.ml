type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t -> if x < y then Node (insert x l, y, r) else if x > y then Node (l, y, insert x r) else t
let rec to_list = function Leaf -> [] | Node (l, x, r) -> to_list l @ (x :: to_list r)
let t = List.fold_left (fun t x -> insert x t) Leaf [5; 3; 8; 1; 4]
let () = List.iter (Printf.printf "%d ") (to_list t)
let mean xs = List.fold_left (+.) 0. xs /. float_of_int (List.length xs)
let () = Printf.printf "%.2f %s\n" (mean [1.; 2.5]) (String.concat ", " ["a"; "b"])
let () = print_endline (string_of_int (List.length (List.map succ [1; 2])))
