# cmd: explain expand {}
# oracle: worked out from the rules of the language
program f
[B] IF Z != 0 GOTO E
end
[C] X <- f()
