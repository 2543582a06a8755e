package formula

// hessianProgram computes the Hessian, all at once or one row at a time.
type hessianProgram struct {
	*program
	// byRows is set if the program has n further variables v, and its outputs are ∇²f·v. Its size is
	// then a few times that of the formula, but it has to be run n times.
	byRows bool
}

// compileHessian differentiates the gradient. It adds to the graph, which must not be in use elsewhere.
func (g *graph) compileHessian(gradient []ref) hessianProgram {
	n := len(gradient)
	entries := make([]ref, n*n)
	for i := range n {
		for j, entry := range g.gradient(gradient[i], n)[:i+1] {
			entries[i*n+j], entries[j*n+i] = entry, entry
		}
		if len(g.nodes) > MaxOperations {
			return g.compileHessianByRows(gradient)
		}
	}
	return hessianProgram{program: g.compile(n, entries...)}
}

func (g *graph) compileHessianByRows(gradient []ref) hessianProgram {
	n := len(gradient)
	slope := g.zero
	for i, partial := range gradient {
		slope = g.add(slope, g.mul(partial, g.variable(n+i)))
	}
	return hessianProgram{program: g.compile(2*n, g.gradient(slope, 2*n)[:n]...), byRows: true}
}

// Hessian implements [problem.Smooth]. Its first call compiles the Hessian, for all clones.
func (f *Formula) Hessian(h, x []float64) {
	if f.hessian.program == nil {
		compiled := f.compileHessian()
		f.hessian = newMachine(compiled.program)
		if compiled.byRows {
			f.rowArguments = make([]float64, 2*f.n)
		}
	}
	if f.rowArguments != nil {
		f.hessianByRows(h, x)
	} else if !f.hessian.run(h, x) {
		f.hessian.limit(h, x, f.n)
	}
}

func (f *Formula) hessianByRows(h, x []float64) {
	n, arguments := f.n, f.rowArguments
	copy(arguments, x)
	for i := range n {
		row := h[i*n : (i+1)*n]
		arguments[n+i] = 1
		if !f.hessian.run(row, arguments) {
			f.hessian.limit(row, arguments, n)
		}
		arguments[n+i] = 0
		for j := range i {
			h[j*n+i] = row[j] // so that the matrix is symmetric to the last bit
		}
	}
}
