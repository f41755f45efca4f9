package spelling

import (
	"errors"
	"math/big"
	"strconv"
	"testing"
)

func TestNumberSpellings(t *testing.T) {
	for _, c := range []struct {
		text string
		mark Mark
		want float64
	}{
		{"1199.75", NoMark, 1199.75},
		{"-.5", Point, -0.5},
		{"1.19975E+03", NoMark, 1199.75},
		{"1,199.75", NoMark, 1199.75},
		{"1199,75", NoMark, 1199.75},
		{"0,125", NoMark, 0.125},
		{"1,234", Point, 1234},
		{"1,234", Comma, 1.234},
		{"1.234", Comma, 1234},
		{"1.234.567,5", Comma, 1234567.5},
		{"1\u00a0199,75 €", Comma, 1199.75},
		{"1’199.75", Point, 1199.75},
		{"-$1,199.75", Point, -1199.75},
		{"−１２.５", NoMark, -12.5},
	} {
		if n, err := ParseNumber(c.text, c.mark); err != nil || n.Float() != c.want {
			t.Errorf("%q: got %v, %v; want %v", c.text, n.Float(), err, c.want)
		}
	}
}

func TestWhatIsNotANumber(t *testing.T) {
	for _, text := range []string{"", ".", "-", "1e", "inf", "0x10", "1_000", "12,5", "1,23,456", "about 12", "1 2", "1.2.3"} {
		if n, err := ParseNumber(text, Point); !errors.Is(err, ErrNotNumber) {
			t.Errorf("%q: got %v, %v", text, n.Float(), err)
		}
	}
	if _, err := ParseNumber("1,234", NoMark); !errors.Is(err, ErrMark) {
		t.Errorf("1,234: got %v, want ErrMark", err)
	}
}

// FuzzParseNumber checks the three readings of a number against strconv and math/big.
func FuzzParseNumber(f *testing.F) {
	for _, text := range []string{"1582329602.111000123", "9223372036.854775807", "9223372036.854775808", "-1.5e3", "120e-1", "0.00e-3", "0.1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := ParseNumber(text, NoMark)
		want, plainErr := strconv.ParseFloat(text, 64)
		if err != nil || plainErr != nil {
			return
		}
		exact, _ := new(big.Rat).SetString(text)
		if n.Float() != want || n.Whole() != exact.IsInt() {
			t.Errorf("%q: got %v, whole %v", text, n.Float(), n.Whole())
		}
		exact.Mul(exact, big.NewRat(1e9, 1))
		cut := new(big.Int).Quo(exact.Num(), exact.Denom())
		if got, fits := n.Scaled(9); fits != (cut.BitLen() < 64) || fits && got != cut.Int64() {
			t.Errorf("%q in nanoseconds: got %d, %v; want %v", text, got, fits, cut)
		}
	})
}
