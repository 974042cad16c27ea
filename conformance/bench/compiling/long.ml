type t§ = A§ | B§ of int * t§
let rec f§ n acc =
  if n = 0 then acc
  else if n mod 2 = 0 then f§ (n - 1) (acc + §)
  else f§ (n - 1) (acc * 2)
let rec g§ = function
  | A§ -> []
  | B§ (x, r) -> f§ x 1 :: g§ r
let v§ = g§ (B§ (3, B§ (4, A§)))
let () = Printf.printf "%d\n" (List.fold_left (+) 0 v§)
