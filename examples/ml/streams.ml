(* Hamming's numbers, as a stream that is defined by itself. *)
type 'a stream = Cons of 'a * 'a stream Lazy.t

let rec scale n (Cons (x, rest)) = Cons (n * x, lazy (scale n (Lazy.force rest)))
let rec merge (Cons (x, xs) as left) (Cons (y, ys) as right) =
  let after z rest whole = if z = min x y then Lazy.force rest else whole in
  Cons (min x y, lazy (merge (after x xs left) (after y ys right)))
let rec take n (Cons (x, rest)) = if n = 0 then [] else x :: take (n - 1) (Lazy.force rest)

let rec hamming = Cons (1, lazy (merge (scale 2 hamming) (merge (scale 3 hamming) (scale 5 hamming))))
let () = print_endline (String.concat " " (List.map string_of_int (take 15 hamming)))
