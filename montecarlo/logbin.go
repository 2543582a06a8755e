package montecarlo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// perDecade is the resolution of the logarithms: 1/64 of a decade is 3.7 %.
const perDecade = 64

// logBin returns the bin of the logarithm of x. It files 0 under the least float64, and the NaN or Inf of a failed
// run under the greatest.
func logBin(x float64) int32 {
	if bin, sure := tabledBin(x); sure {
		return bin
	}
	if !(x <= math.MaxFloat64) {
		x = math.MaxFloat64
	}
	return binOf(perDecade * math.Log10E * math.Log(max(x, 0x1p-1022)))
}

// radiusBin is logBin for a number that may lie beyond float64.
func radiusBin(radius wide.Float) int32 {
	if bin, sure := tabledBin(radius.Float64()); sure {
		return bin
	}
	return binOf(perDecade * radius.Log10())
}

// tabledBin finds the bin of a logarithm without math.Log, which would take as long as the iterations of a short run.
// It is not sure near the edge of a bin, nor if x is anything but a positive normal number.
func tabledBin(x float64) (bin int32, sure bool) {
	const (
		perOctave = perDecade * math.Ln2 * math.Log10E
		restBits  = 52 - tableBits
		// The table's error is below 6·10⁻⁵ of a bin.
		margin = 1e-4
	)
	if !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
		return 0, false
	}
	bits := math.Float64bits(x)
	exponent := int64(bits>>52) - 1023
	i := bits >> restBits % (1 << tableBits)
	between := float64(int64(bits%(1<<restBits))) / (1 << restBits)
	scaled := perOctave * (float64(exponent) + binaryLogs[i] + between*(binaryLogs[i+1]-binaryLogs[i]))
	bin = binOf(scaled - margin)
	return bin, bin == binOf(scaled+margin)
}

// tableBits is the number of leading bits of a mantissa that choose its place in binaryLogs.
const tableBits = 8

// binaryLogs holds log₂ at evenly spaced points from 1 to 2.
var binaryLogs = func() (logs [1<<tableBits + 1]float64) {
	for i := range logs {
		logs[i] = math.Log2(1 + float64(i)/(1<<tableBits))
	}
	return logs
}()
