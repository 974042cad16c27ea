# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
Z9 <- Z9 + 1
[A] IF X1 != 0 GOTO B
IF Z9 != 0 GOTO E
[B] X1 <- X1 - 1
[C] IF X2 != 0 GOTO D
IF Z9 != 0 GOTO A2
[D] X2 <- X2 - 1
Y <- Y + 1
Z <- Z + 1
IF Z9 != 0 GOTO C
[A2] IF Z != 0 GOTO B2
Z8 <- Z8 + 1
IF Z8 != 0 GOTO A
[B2] Z <- Z - 1
X2 <- X2 + 1
IF X2 != 0 GOTO A2
