p = y^2 + 1/2
σ = 3
f(k) = k*σ
total = 0
for k in 1..4 { total = total + k }
third = float(1/3, bits = 100)
P = system([u^2 - 9], [u])
S = solve(P)
M = [1, 2; 3, y]
label = "a \"b\""
a(k) = 2
b(k) = 0
g(k, j) = if j == k { -2k } else { 0 }
B = recurrence(a, b, g)
gone = 1
forget("gone")
ans = f(2)
