# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
Y <- X2
[A] IF X1 = 0 GOTO E
X1 <- X1 - 1
Z <- X2
[B] Z <- Z - 1
Y <- Y - 1
IF Z != 0 GOTO B
GOTO A
