# From what the caller gives to the arrays that the library reads.

const Polynomials = AbstractVecOrMat

"Coefficients or weights, with a column for each problem, or one that all share."
struct Columns{T}
    values::Matrix{T}
    is_batch::Bool
end

function numbers(what::String, given::AbstractArray)::Union{Array{Float64},Array{ComplexF64}}
    all(entry -> entry isa Number, given) || throw(ArgumentError("$what must hold numbers, or vectors of them"))
    is_complex = eltype(given) <: Complex || any(entry -> entry isa Complex, given)
    plain = given isa Array ? given : collect(given)
    return convert(Array{is_complex ? ComplexF64 : Float64}, plain)
end

"One below the other, each with leading zeros up to the longest."
function stacked(parts::Vector{<:Matrix}, count::Int)::Matrix
    length(parts) == 1 && return parts[1]
    width = maximum(part -> size(part, 1), parts; init=1)
    values = zeros(any(part -> part isa Matrix{ComplexF64}, parts) ? ComplexF64 : Float64, width * length(parts), count)
    for (k, part) in enumerate(parts)
        values[k * width - size(part, 1) + 1:k * width, :] .= part
    end
    return values
end

function columns(what::String, given::AbstractMatrix)::Columns
    size(given, 1) == 1 < size(given, 2) &&
        throw(ArgumentError("$what is a matrix of one row; write a vector with commas, or give a batch by columns"))
    return Columns(numbers(what, given), true)
end

function columns(what::String, given::AbstractVector)::Columns
    if !(eltype(given) <: AbstractVector || !isempty(given) && all(entry -> entry isa AbstractVector, given))
        return Columns(isempty(given) ? zeros(1, 1) : reshape(numbers(what, given), :, 1), false)
    end
    parts = Matrix[reshape(numbers(what, entry), :, 1) for entry in given]
    return Columns(reshape(stacked(parts, 1), maximum(length, parts; init=1), :), true)
end

function columns(what::String, given::Tuple)::Columns
    isempty(given) && throw(ArgumentError("$what is an empty tuple"))
    parts = Columns[columns(what, entry) for entry in given]
    values = stacked(Matrix[part.values for part in parts], problem_count(parts))
    return Columns(values, any(part -> part.is_batch, parts))
end

columns(what::String, given::Any)::Columns =
    throw(ArgumentError("$what must be a vector or a matrix, not $(typeof(given))"))

function problem_count(parts::Vector{Columns})::Int
    counts = unique(size(part.values, 2) for part in parts if part.is_batch)
    length(counts) <= 1 || throw(DimensionMismatch("the arguments are batches of $(join(counts, " and ")) problems"))
    return isempty(counts) ? 1 : counts[1]
end

step_of(part::Columns)::Int = part.is_batch ? size(part.values, 1) : 0

is_single(given::Any)::Bool = given isa Union{Float32,ComplexF32}
is_single(given::Union{Tuple,AbstractArray})::Bool =
    eltype(given) <: Union{Float64,ComplexF64,Integer} ? false : any(is_single, given)

function read_weights(given::Any, polynomials::Vector{Columns})::Vector{Columns}
    given === nothing && return Columns[]
    given isa Union{Tuple,AbstractVector} && length(given) == length(polynomials) ||
        throw(ArgumentError("weights must have an entry for each polynomial; nothing stands for ones"))
    return map(eachindex(polynomials)) do k
        width = size(polynomials[k].values, 1)
        weights = columns("weights[$k]", something(given[k], ones(width)))
        weights isa Columns{Float64} && size(weights.values, 1) == width ||
            throw(ArgumentError("weights[$k] must be real, and $width to a problem"))
        weights
    end
end

# The library says what is wrong with a degree that is out of range.
read_degrees(given::Integer)::Columns = Columns(fill(Cint(clamp(given, -1, typemax(Cint))), 1, 1), false)
read_degrees(given::AbstractVector{<:Integer})::Columns =
    Columns(Cint[clamp(degree, -1, typemax(Cint)) for _ in 1:1, degree in given], true)
read_degrees(given::Any)::Columns =
    throw(ArgumentError("degree must be an integer or a vector of them, not $(repr(given))"))
