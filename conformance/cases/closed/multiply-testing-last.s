# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
[A] X2 <- X2 - 1
Y <- Y + 1
Z <- Z + 1
IF X2 != 0 GOTO A
[B] Z <- Z - 1
X2 <- X2 + 1
IF Z != 0 GOTO B
X1 <- X1 - 1
IF X1 != 0 GOTO A
