(* An array is a block. *)
external length : 'a array -> int = "%length"
external get : 'a array -> int -> 'a = "%array_get"
external set : 'a array -> int -> 'a -> unit = "%array_set"
let make n x = if n < 0 || n >= 1 lsl 54 then invalid_arg "Array.make" else Machine.repeat n x
let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let items = make n (f 0) in
    for i = 1 to n - 1 do items.(i) <- f i done;
    items
  end
let make_matrix rows columns x =
  let all = make rows [||] in for i = 0 to rows - 1 do all.(i) <- make columns x done; all
let map f items = init (length items) (fun i -> f items.(i))
let mapi f items = init (length items) (fun i -> f i items.(i))
let copy items = map (fun x -> x) items
let append a b =
  init (length a + length b) (fun i -> if i < length a then a.(i) else b.(i - length a))
let sub items start n =
  if Machine.is_outside start n (length items) then invalid_arg "Array.sub" else init n
    (fun i -> items.(start + i))
let fill items start n x =
  if Machine.is_outside start n (length items) then invalid_arg "Array.fill"
  else for i = start to start + n - 1 do items.(i) <- x done
let blit source from target onto n =
  if Machine.is_outside from n (length source) || Machine.is_outside onto n (length target)
    then invalid_arg "Array.blit"
  else if onto <= from then for i = 0 to n - 1 do target.(onto + i) <- source.(from + i) done
  else for i = n - 1 downto 0 do target.(onto + i) <- source.(from + i) done
let iter (f : 'a -> unit) items = for i = 0 to length items - 1 do f items.(i) done
let iteri (f : int -> 'a -> unit) items = for i = 0 to length items - 1 do f i items.(i) done
let fold_left f start items = let total = ref start in for i = 0 to length items - 1 do total := f !total items.(i) done; !total
let fold_right f items last = let total = ref last in for i = length items - 1 downto 0 do total := f items.(i) !total done; !total
let of_list = function
  | [] -> [||]
  | first :: _ as list -> let items = make
    (List.length list) first in List.iteri (set items) list; items
let to_list items = fold_right (fun x rest -> x :: rest) items []
let exists holds items =
  let rec from i = i < length items && (holds items.(i) || from (i + 1)) in from 0
let for_all holds items = not (exists (fun x -> not (holds x)) items)
let mem wanted items = exists (fun x -> compare x wanted = 0) items
let sort order items = List.iteri (set items) (List.sort order (to_list items))
