"""
Approximate common divisors of polynomials, roots with their multiplicities, and fractions in lowest terms:
`GPGCD.gcd`, `GPGCD.roots`, `GPGCD.lowest_terms` and `GPGCD.profile`.

A polynomial is a vector of coefficients from the highest power down. A batch is a matrix with a problem in each
column, or a vector of vectors; a lone polynomial beside it is shared by all its problems. Each function takes
`workers`, the threads that share a batch, or -1 for every core.

Results are named tuples. In a batch each result has an entry or a padded column for each problem, and `status`
says which have an answer. A lone problem without one throws a `NoAnswerError`. An answer that may mean less than
it seems to comes with a logged warning.
"""
module GPGCD

"A lone problem has no answer."
struct NoAnswerError <: Exception
    message::String
end

Base.showerror(io::IO, error::NoAnswerError) = print(io, "GPGCD.NoAnswerError: ", error.message)

include("library.jl")
include("arguments.jl")
include("call.jl")

"""
    GPGCD.gcd(f, g, ...; degree, tolerance, sigma, weights, options...)

The nearest polynomials that have a common divisor. Polynomial `k` is near `divisor` times `cofactors[k]`, and `monic`
is the divisor with a leading coefficient of 1.

With no option the coefficients are exact but for rounding. For noisy ones give the `degree`, a `tolerance` a little
above their relative error, or the standard deviation `sigma`. `weights` has an entry for each polynomial. The other
options and results are in gpgcd's manual, as in `fix=[:leading]` or `save=:condition`.

```julia
GPGCD.gcd([1, -3, 2.001], [1, 2, -3]; tolerance=1e-3).monic
```
"""
gcd(f::Polynomials, rest::Polynomials...; options...)::NamedTuple =
    ask("divisor", Any[f, rest...], named(values(options)))

"""
    GPGCD.roots(p; tolerance)

The distinct `roots` of `p`, their `multiplicities`, and an estimate of their `errors`. For noisy coefficients give a
`tolerance` a little above the relative error of each.

```julia
GPGCD.roots([1, -5, 9, -7, 2]).multiplicities  # [3, 1]
```
"""
roots(p::Polynomials; options...)::NamedTuple = ask("roots", Any[p], named(values(options)))

"""
    GPGCD.lowest_terms(numerator, denominator; sampled, tolerance)

The fraction without the roots that cancel: its `numerator` and monic `denominator`, the roots that were `cancelled`,
and `response_error`, the largest relative change of its frequency response. `sampled=true` says that the variable is
z and not s. A tuple of numerators shares the denominator.

```julia
GPGCD.lowest_terms([1, 1], [1, 3, 2]).denominator  # [1.0, 2.0]
```
"""
lowest_terms(numerator::Union{Polynomials,Tuple}, denominator::Polynomials; options...)::NamedTuple =
    ask("lowest-terms", Any[numerator, denominator], named(values(options)))

"""
    GPGCD.profile(f, g, ...; options...)

For one problem: entry `d + 1` is the least distance found to a common divisor of degree `d`, or NaN. A jump shows the
degree, and a `tolerance` within the jump finds it. The options are those of `GPGCD.gcd`.
"""
profile(f::Polynomials, rest::Polynomials...; options...)::Array{Float64} =
    ask("profile", Any[f, rest...], named(values(options))).profile

# Calls that are made while the package precompiles need not be compiled in each session.
if ccall(:jl_generating_output, Cint, ()) == 1
    try
        # Their roots are inside the unit circle, so that no warning is printed.
        for p in ([6, 5, 1], [6.0, 5, 1], [6im, 3.0, 1], [6.0 8; 5 6; 1 1], [[2.0, 1], [3.0, 1]])
            gcd(p, p; degree=1), roots(p), lowest_terms(p, p; tolerance=1e-3, sampled=true)
        end
    catch failure
        failure isa ErrorException || rethrow()  # the library is not built yet
    end
    LIBRARY[] = C_NULL
end

end
