package figure

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
)

// Values is a list of numbers. In JSON, one that is not finite is null.
type Values []float64

// MarshalJSON implements [json.Marshaler].
func (v Values) MarshalJSON() ([]byte, error) {
	numbers := make([]*float64, len(v))
	for i := range v {
		if v[i]-v[i] == 0 {
			numbers[i] = &v[i]
		}
	}
	return json.Marshal(numbers)
}

// UnmarshalJSON implements [json.Unmarshaler]. A null becomes NaN.
func (v *Values) UnmarshalJSON(text []byte) error {
	var numbers []*float64
	err := json.Unmarshal(text, &numbers)
	*v = make(Values, len(numbers))
	for i, x := range numbers {
		if (*v)[i] = math.NaN(); x != nil {
			(*v)[i] = *x
		}
	}
	return err
}

// WriteCSV writes the figure's data, one row for each point, with the columns series,
// kind, x, y, low, high and z. Along an [Exponent] axis the names begin with log10_.
func (f Figure) WriteCSV(w io.Writer) error {
	prefix := map[Scale]string{Exponent: "log10_"}
	x, y := prefix[f.X.Scale], prefix[f.Y.Scale]
	rows := [][]string{{"series", "kind", x + "x", y + "y", y + "low", y + "high", "z"}}
	cell := func(values []float64, i int) string {
		if values == nil || values[i]-values[i] != 0 {
			return ""
		}
		return strconv.FormatFloat(values[i], 'g', -1, 64)
	}
	for _, s := range f.Series {
		for i := range s.X {
			rows = append(rows, []string{s.Label, string(s.Kind), cell(s.X, i), cell(s.Y, i), cell(s.Low, i), cell(s.High, i), ""})
		}
	}
	if f.Field != nil {
		for j, row := range f.Field.Z {
			for i := range row {
				rows = append(rows, []string{f.Field.Label, "field", cell(f.Field.X, i), cell(f.Field.Y, j), "", "", cell(row, i)})
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
