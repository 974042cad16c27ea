(* The sorting of arrays. Of two equal items the left one stays on the left.
   A range runs from [start] to just before [stop]. *)

(* Quickest for a few items. *)
let insertion_sort (order : 'a -> 'a -> int) (items : 'a array) (start : int)
    (stop : int) : unit =
  for next = start + 1 to stop - 1 do
    let item = Machine.item items next in
    let gap = ref next in
    while !gap > start && order (Machine.item items (!gap - 1)) item > 0 do
      Machine.set_item items !gap (Machine.item items (!gap - 1));
      decr gap
    done;
    Machine.set_item items !gap item
  done

(* Merges the two sorted parts of a range of [source] into that of [target]. *)
let merge (order : 'a -> 'a -> int) (source : 'a array) (target : 'a array)
    (start : int) (middle : int) (stop : int) : unit =
  let rec merge_from left right next =
    if left = middle then
      Machine.copy_fields source right target next (stop - right)
    else if right = stop then
      Machine.copy_fields source left target next (middle - left)
    else
      let x = Machine.item source left
      and y = Machine.item source right in
      if order x y <= 0 then begin
        Machine.set_item target next x;
        merge_from (left + 1) right (next + 1)
      end
      else begin
        Machine.set_item target next y;
        merge_from left (right + 1) (next + 1)
      end
  in
  merge_from start middle start

(* Sorts a range of [target]. [spare] starts with the same items there, and the
   two change roles at each level, which saves copying back. *)
let rec sort_range (order : 'a -> 'a -> int) (spare : 'a array)
    (target : 'a array) (start : int) (stop : int) : unit =
  if stop - start <= 6 then insertion_sort order target start stop
  else begin
    let middle = (start + stop) / 2 in
    sort_range order target spare start middle;
    sort_range order target spare middle stop;
    merge order spare target start middle stop
  end

(* Works on copies, so that no item is lost if [order] raises an exception. *)
let sort (order : 'a -> 'a -> int) (items : 'a array) : unit =
  let count = Array.length items in
  let sorted = Array.copy items in
  sort_range order (Array.copy items) sorted 0 count;
  Array.blit sorted 0 items 0 count
