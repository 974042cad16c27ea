% oracle: worked out from the rules of the language
% The library's quick ways through a whole list, and the lists that they give up on.
count(0, []) :- !.
count(N, [N|Ns]) :- M is N - 1, count(M, Ns).
show(Term) :- write(Term), nl.
?- count(3, _L), append(_L, [a], R), reverse(R, S), length(S, N).
?- append([1,_X,3], [4], _R), _X = 2, show(_R).
?- append([1,2], _T, _R), _T = [3], show(_R).
?- append([], foo, R), append([1], foo, S).
?- append([1|foo], [], _).
?- append([1], _R, _R).
?- append([f(_R)], [], _R).
?- _L = [_X,2], member(_X, [a,b]), append(_L, _L, R), reverse(_L, S).
?- reverse([1,_X,3], _R), _X = 2, show(_R).
?- reverse([1|foo], _).
?- reverse(L, [1,2]), !.
?- length([a|_T], 3), _T = [b,c].
?- length([a,b], 3).
?- _T =.. [f,1,2,3,4], _T =.. L, ground(_T).
?- _T =.. [f,1,2,3,_X], _X = _T.
?- _T = f(_A,_B,_C,_D,_E,_F,_G,_H,[_H,_G,_A,_F]), copy_term(_T, U),
   U = f(1,2,3,4,5,6,7,8,_), var(_A), var(_H).
?- copy_term(f(1,2,_), _U), arg(3, _U, _U).
?- msort([b,'',ab,f(x),aa,3,100000000000000000000,[1],"s",-2,b,g(1,2),a], L).
?- keysort([2-a,1-b,2-c,1-d,0-e,2-f,1-g,0-h,2-i,1-j,0-k,1-l,0-m], L).
?- sort([5,3,5,1,4,1,3,2,2,6,0], L), msort([], M), msort([x], N).
