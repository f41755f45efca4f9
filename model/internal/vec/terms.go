// Log-densities with their derivatives, for a column of residuals.

package vec

import "math"

// Terms are columns for a function of x and one parameter p, and its
// derivatives. A kernel fills those that are not constant.
type Terms struct {
	Value, DX, DXX, DP, DPX, DPP []float64
}

// LogTerms fills Value, DX and DXX for log(x).
func LogTerms(t *Terms, x []float64) {
	if vectored(t.Value, t.DX, t.DXX, x) {
		logTermsVector(t.Value, t.DX, t.DXX, x)
		return
	}
	for i, x := range x {
		r := 1 / x
		t.Value[i], t.DX[i], t.DXX[i] = math.Log(x), r, -r*r
	}
}

// GammaTerms fills all but DPP for c0 + (k-1)*log(x) - k*x, where c1 is the
// derivative of c0 in k.
func GammaTerms(t *Terms, x []float64, k, c0, c1 float64) {
	if vectored(t.Value, t.DX, t.DXX, t.DP, t.DPX, x) {
		gammaTermsVector(t.Value, t.DX, t.DXX, t.DP, t.DPX, x, k, c0, c1)
		return
	}
	for i, x := range x {
		r, u := 1/x, math.Log(x)
		t.Value[i], t.DX[i], t.DXX[i] = c0+(k-1)*u-k*x, (k-1)*r-k, -(k-1)*r*r
		t.DP[i], t.DPX[i] = c1+u-x, r-1
	}
}

// WeibullLimit caps the logarithm of a Weibull law's cumulative hazard, so that
// products of its terms stay finite.
const WeibullLimit = 200

// WeibullTerms fills the terms of log(k/x) + t - exp(t), where
// t = k*(log(x) + g0), t' = log(x) + g1 and g2 is the derivative of t' in k.
func WeibullTerms(t *Terms, x []float64, k, g0, g1, g2 float64) {
	logK := math.Log(k)
	if vectored(t.Value, t.DX, t.DXX, t.DP, t.DPX, t.DPP, x) {
		weibullTermsVector(t.Value, t.DX, t.DXX, t.DP, t.DPX, t.DPP, x, k, logK, 1/k, g0, g1, g2)
		return
	}
	for i, x := range x {
		r, u := 1/x, math.Log(x)
		t0, t1 := k*(u+g0), u+g1
		e := math.Exp(min(t0, WeibullLimit))
		du := k*(1-e) - 1
		t.Value[i], t.DX[i], t.DXX[i] = logK-u+t0-e, du*r, -(du+k*k*e)*r*r
		t.DP[i], t.DPX[i], t.DPP[i] = 1/k+t1*(1-e), (1-e-k*e*t1)*r, g2*(1-e)-1/(k*k)-t1*t1*e
	}
}

// LogNormalTerms fills the terms of -log(sqrt(2*pi)*sigma*x) - z*z/2, where
// z = log(x)/sigma + sigma/2.
func LogNormalTerms(t *Terms, x []float64, sigma float64) {
	inverse, c := 1/sigma, -math.Log(math.Sqrt2*math.SqrtPi*sigma)
	if vectored(t.Value, t.DX, t.DXX, t.DP, t.DPX, t.DPP, x) {
		logNormalTermsVector(t.Value, t.DX, t.DXX, t.DP, t.DPX, t.DPP, x, inverse, sigma/2, c)
		return
	}
	for i, x := range x {
		r, u := 1/x, math.Log(x)
		z := u*inverse + sigma/2
		pull := z * inverse
		z1, z2 := 1-pull, (2*pull-1)*inverse
		t.Value[i], t.DX[i], t.DXX[i] = c-u-z*z/2, -(1+pull)*r, (1+pull-inverse*inverse)*r*r
		t.DP[i], t.DPX[i], t.DPP[i] = -inverse-z*z1, z2*r, inverse*inverse-z1*z1-z*z2
	}
}
