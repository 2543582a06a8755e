package figure_test

import (
	"os"

	"github.com/trustwalk/trustwalk/theory/figure"
)

func ExampleFigure_WriteCSV() {
	f := figure.Figure{Series: []figure.Series{figure.Curve("drift", 0, []float64{0.5, 0.75}, func(p float64) float64 { return 2*p - 1 })}}
	_ = f.WriteCSV(os.Stdout)
	// Output:
	// series,kind,x,y,low,high,z
	// drift,theory,0.5,0,,,
	// drift,theory,0.75,0.5,,,
}
