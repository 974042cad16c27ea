% oracle: SWI-Prolog 9.0.4
?- catch(succ(a, _), error(type_error(Type, _), _), true), call(Type, 1).
