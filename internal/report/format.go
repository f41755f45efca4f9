package report

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hxsql/hxsql/internal/study"
)

const absent = "–"

// number writes so many significant digits, and an exponent only for the very small or large.
func number(digits int, v *float64) string {
	switch {
	case v == nil:
		return absent
	case *v == 0:
		return "0"
	}
	magnitude := int(math.Floor(math.Log10(math.Abs(*v))))
	if magnitude < -5 || magnitude > 8 {
		return strconv.FormatFloat(*v, 'e', digits-1, 64)
	}
	return fixed(max(0, digits-1-magnitude), v)
}

// fixed writes so many decimals, with the thousands grouped.
func fixed(decimals int, v *float64) string {
	if v == nil {
		return absent
	}
	return strings.Replace(message.NewPrinter(language.English).Sprintf("%.*f", decimals, *v), "-", "−", 1)
}

func count(n int) string { return fixed(0, new(float64(n))) }

// gain returns the log-likelihood that the fit has above Hawkes.
func gain(m study.Models) *float64 {
	if m.Fit.LogLik == nil || m.Hawkes.LogLik == nil {
		return nil
	}
	return new(*m.Fit.LogLik - *m.Hawkes.LogLik)
}

// An estimate is a parameter with its standard error.
type estimate struct {
	Name      string
	Value, SE *float64
}

// estimates returns the parameters of the law and then of the kernel.
func estimates(f study.Fit) []estimate {
	var all []estimate
	for _, params := range []map[string]float64{f.DistParams, f.KernelParams} {
		for _, name := range slices.Sorted(maps.Keys(params)) {
			all = append(all, estimate{name, new(params[name]), f.SE[name]})
		}
	}
	return all
}

// modelName names the model that was asked for.
func modelName(f study.Fit) string {
	name := "Flexible, " + f.Dist + " law"
	switch {
	case f.Method == "gmm":
		name = "Flexible, by GMM"
	case f.Dist == "exp":
		name = "Exponential law"
	}
	if f.Kernel != "exp" {
		name += ", " + f.Kernel + " kernel"
	}
	return name
}
