(* Sorting arrays and lists with comparison functions, and searching with exceptions. *)
let random = let seed = ref 1 in fun () -> seed := !seed * 48271 mod 2147483647; !seed

let rec quicksort less a low high =
  if low < high then begin
    let pivot = a.(high) and middle = ref low in
    let swap i j = let t = a.(i) in a.(i) <- a.(j); a.(j) <- t in
    for i = low to high - 1 do
      if less a.(i) pivot then (swap i !middle; incr middle)
    done;
    swap !middle high;
    quicksort less a low (!middle - 1);
    quicksort less a (!middle + 1) high
  end

exception Found of int list
let rec place n row columns =
  if row = n then raise (Found columns);
  for c = 0 to n - 1 do
    let rec safe d = function [] -> true | x :: r -> x <> c && abs (x - c) <> d && safe (d + 1) r in
    if safe 1 columns then place n (row + 1) (c :: columns)
  done

let () =
  let a = Array.init 1_000_000 (fun _ -> random ()) in
  quicksort (fun (x : int) y -> x < y) a 0 (Array.length a - 1);
  let pairs = List.init 200_000 (fun i -> (random () mod 1000, i)) in
  let sorted = List.sort compare pairs in
  let sum = List.fold_left (fun h (k, i) -> (h * 31 + k + i) mod 1_000_003) 0 sorted in
  let first = try place 22 0 []; 0 with Found columns -> List.hd columns in
  Printf.printf "%d\n%d\n%d\n" a.(500_000) sum first
