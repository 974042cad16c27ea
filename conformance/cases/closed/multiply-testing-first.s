# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
[A] IF X1 != 0 GOTO B
GOTO E
[B] X1 <- X1 - 1
[C] IF X2 = 0 GOTO D
X2 <- X2 - 1
Y <- Y + 1
Z <- Z + 1
GOTO C
[D] IF Z = 0 GOTO A
Z <- Z - 1
X2 <- X2 + 1
GOTO D
