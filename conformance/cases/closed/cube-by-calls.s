# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
program add
Y <- X1
Z <- X2
[B] IF Z != 0 GOTO A
GOTO E
[A] Z <- Z - 1
Y <- Y + 1
GOTO B
end
program mul
Z2 <- X2
[B] IF Z2 != 0 GOTO A
GOTO E
[A] Z2 <- Z2 - 1
Z1 <- add(X1, Y)
Y <- Z1
GOTO B
end
Z <- X1
[A] IF Z = 0 GOTO E
Z <- Z - 1
Z2 <- mul(X1, X2)
Y <- add(Z2, Y)
GOTO A
