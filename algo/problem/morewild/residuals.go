package morewild

import (
	"fmt"
	"math"
	"strings"
)

// residuals returns the name of one of the 22 functions, and its residual i as a formula.
func residuals(function, n, m int, constants map[string][]float64) (string, func(i int) string) {
	f := fmt.Sprintf
	sum := func(from, to int, term func(j int) string) string { return join("+", from, to, term) }
	x := func(j int) string { return f("x%d", j) }
	list := func(all ...string) func(int) string { return func(i int) string { return all[i-1] } }
	y := func(name string, i int) float64 { return constants[name][i-1] }
	all := [...]struct {
		name     string
		residual func(i int) string
	}{
		{"linear, full rank", func(i int) string {
			if i > n {
				return f("-1-2/%d*%s", m, sum(1, n, x))
			}
			return f("x%d-1-2/%d*%s", i, m, sum(1, n, x))
		}},
		{"linear, rank 1", func(i int) string { return f("%d*%s-1", i, sum(1, n, func(j int) string { return f("%d*x%[1]d", j) })) }},
		{"linear, rank 1, with zero rows", func(i int) string {
			return f("%d*%s-1", i%m-min(i%m, 1), sum(2, n-1, func(j int) string { return f("%d*x%[1]d", j) }))
		}},
		{"Rosenbrock", list("10*(x2-x1^2)", "1-x1")},
		// The angle, from −¼ to ¾ of a turn, by the tangent of half its distance from ¼.
		{"helical valley", list("10*(x3-10*(0.25-atan(x1/(hypot(x1,x2)+x2))/pi))", "10*(hypot(x1,x2)-1)", "x3")},
		{"Powell singular", list("x1+10*x2", "sqrt(5)*(x3-x4)", "(x2-2*x3)^2", "sqrt(10)*(x1-x4)^2")},
		{"Freudenstein–Roth", list("x1-13+((5-x2)*x2-2)*x2", "x1-29+((1+x2)*x2-14)*x2")},
		{"Bard", func(i int) string { return f("%v-x1-%d/(%d*x2+%d*x3)", y("bard_y", i), i, 16-i, min(i, 16-i)) }},
		{"Kowalik–Osborne", func(i int) string {
			return f("%v-x1*%[2]v*(%[2]v+x2)/(%[2]v*(%[2]v+x3)+x4)", y("kowalik_y", i), y("kowalik_v", i))
		}},
		{"Meyer", func(i int) string { return f("x1*exp(x2/(%d+x3))-%v", 45+5*i, y("meyer_y", i)) }},
		{"Watson", func(i int) string {
			if i > 29 {
				return list("x1", "x2-x1^2-1")(i - 29)
			}
			return sum(2, n, func(j int) string { return f("%d*(%d/29)^%d*x%d", j-1, i, j-2, j) }) + "-" +
				sum(1, n, func(j int) string { return f("(%d/29)^%d*x%d", i, j-1, j) }) + "^2-1"
		}},
		{"Box 3-D", func(i int) string { return f("exp(-%d/10*x1)-exp(-%[1]d/10*x2)+(exp(-%[1]d)-exp(-%[1]d/10))*x3", i) }},
		{"Jennrich–Sampson", func(i int) string { return f("2+2*%d-exp(%[1]d*x1)-exp(%[1]d*x2)", i) }},
		{"Brown–Dennis", func(i int) string { return f("(x1+%d/5*x2-exp(%[1]d/5))^2+(x3+x4*sin(%[1]d/5)-cos(%[1]d/5))^2", i) }},
		{"Chebyquad", func(i int) string {
			// Tᵢ is written as the product over its roots.
			mean := f("2^%d/%d*", i-1, n) + sum(1, n, func(j int) string {
				return join("*", 1, i, func(k int) string { return f("(2*x%d-1-%v)", j, math.Cos(float64(2*k-1)*math.Pi/float64(2*i))) })
			})
			if i%2 == 0 {
				return f("%s+1/%d", mean, i*i-1)
			}
			return mean
		}},
		{"Brown almost-linear", func(i int) string {
			if i == n {
				return join("*", 1, n, x) + "-1"
			}
			return f("x%d+%s-%d", i, sum(1, n, x), n+1)
		}},
		{"Osborne 1", func(i int) string { return f("%v-x1-x2*exp(-%d*x4)-x3*exp(-%[2]d*x5)", y("osborne1_y", i), 10*(i-1)) }},
		{"Osborne 2", func(i int) string {
			return f("%v-x1*exp(-%d/10*x5)-%s", y("osborne2_y", i), i-1,
				sum(2, 4, func(j int) string { return f("x%d*exp(-x%d*(%d/10-x%d)^2)", j, j+4, i-1, j+7) }))
		}},
		{"Bdqrtic", func(i int) string {
			if i <= n-4 {
				return f("3-4*x%d", i)
			}
			return f("5*x%d^2+", n) + sum(1, 4, func(j int) string { return f("%d*x%d^2", j, i-(n-4)+j-1) })
		}},
		{"cube", func(i int) string {
			if i == 1 {
				return "x1-1"
			}
			return f("10*(x%d-x%d^3)", i, i-1)
		}},
		{"Mancino", func(i int) string {
			return f("1400*x%d+(%[1]d-50)^3+", i) + sum(1, n, func(j int) string {
				return strings.ReplaceAll("W*(sin(log(W))^5+cos(log(W))^5)", "W", f("sqrt(x%d^2+%[1]d/%d)", i, j))
			})
		}},
		{"Heart8", func(i int) string {
			// The real or the imaginary part of a·tᵏ + b·uᵏ, plus a constant.
			terms := [2][2]string{{"x1", "x3"}, {"x2", "x4"}}
			for range (i - 1) / 2 {
				for j, z := range terms {
					terms[j] = [2]string{f("(%s*x%d-%s*x%d)", z[0], 5+j, z[1], 7+j), f("(%s*x%d+%s*x%d)", z[0], 7+j, z[1], 5+j)}
				}
			}
			return f("%s+%s+%v", terms[0][1-i%2], terms[1][1-i%2], []float64{0.69, 0.044, 1.57, 1.31, 2.65, -2, 12.6, -9.48}[i-1])
		}},
	}
	return all[function-1].name, all[function-1].residual
}
