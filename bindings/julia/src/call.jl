# One call of the library, and its results as Julia's arrays.

const WAIT_SECONDS = 0.01

function check(solver::Ptr{Cvoid}, error::Cint)::Nothing
    error == 0 && return
    error == ERROR_MEMORY && throw(OutOfMemoryError())
    words = solver == C_NULL ? (@gpgcd error_message(error::Cint)::Cstring) :
            (@gpgcd last_error(solver::Ptr{Cvoid})::Cstring)
    throw(ArgumentError(unsafe_string(words)))
end

const Name = Union{AbstractString,Symbol}

set_option(solver::Ptr{Cvoid}, name::Name, value::Nothing)::Nothing = nothing
set_option(solver::Ptr{Cvoid}, name::Name, value::Real)::Nothing =
    check(solver, @gpgcd set_number(solver::Ptr{Cvoid}, name::Cstring, value::Cdouble)::Cint)
set_option(solver::Ptr{Cvoid}, name::Name, value::Name)::Nothing =
    check(solver, @gpgcd set_text(solver::Ptr{Cvoid}, name::Cstring, value::Cstring)::Cint)

function set_option(solver::Ptr{Cvoid}, name::Name, value::Any)::Nothing
    value isa Union{Tuple,AbstractVector} && all(entry -> entry isa Name, value) ||
        throw(ArgumentError("$name takes a real number, a name or a list of names, not $(typeof(value))"))
    return set_option(solver, name, join(value, ","))
end

function copied(::Type{T}, array::ResultArray, is_lone::Bool)::Any where {T}
    values = Matrix{T <: Integer && T != Bool ? Int : T}(undef, array.width, array.problems)
    for problem in 1:Int(array.problems), i in 1:Int(array.width)
        values[i, problem] = unsafe_load(Ptr{T}(array.entries), (problem - 1) * array.stride + i)
    end
    return array.is_number != 0 ? (is_lone ? values[1] : vec(values)) : (is_lone ? vec(values) : values)
end

function results_of(call::Ptr{Cvoid}, is_lone::Bool)::NamedTuple
    names, values = Symbol[], Any[]
    for index in Iterators.countfrom(0)
        found = @gpgcd array_at(call::Ptr{Cvoid}, index::Csize_t)::Ptr{ResultArray}
        found == C_NULL && break
        array = unsafe_load(found)
        name, value = Symbol(unsafe_string(array.attribute)), copied(ENTRY_TYPES[array.type + 1], array, is_lone)
        if name in names
            push!(values[end], value)
        else
            push!(names, name)
            push!(values, array.members == 0 ? value : [value])
        end
    end
    return NamedTuple{Tuple(names)}(Tuple(values))
end

function pass_on_remarks(call::Ptr{Cvoid})::Nothing
    kind = Ref{Cint}()
    for index in Iterators.countfrom(0)
        text = @gpgcd remark_at(call::Ptr{Cvoid}, index::Csize_t, kind::Ref{Cint})::Cstring
        text == C_NULL && break
        kind[] == REMARK_NO_ANSWER && throw(NoAnswerError(unsafe_string(text)))
        kind[] == REMARK_WARNING && @warn unsafe_string(text) _file = nothing _line = nothing
    end
end

"The library works on threads of its own, so other tasks run, and Ctrl-C is heard, between the waits."
function solve(batch::Batch, is_lone::Bool, options::Dict{Symbol,Any})::NamedTuple
    solver, call = Ref(C_NULL), Ref(C_NULL)
    try
        check(C_NULL, @gpgcd create_for(solver::Ref{Ptr{Cvoid}}, LANGUAGE_JULIA::Cint)::Cint)
        for (name, value) in options
            set_option(solver[], name, value)
        end
        check(solver[], @gpgcd begin_call(solver[]::Ptr{Cvoid}, batch::Ref{Batch}, call::Ref{Ptr{Cvoid}})::Cint)
        while (@gpgcd wait(call[]::Ptr{Cvoid}, WAIT_SECONDS::Cdouble)::Cint) == 0
            yield()
        end
        check(solver[], @gpgcd finish(call[]::Ptr{Cvoid})::Cint)
        pass_on_remarks(call[])
        return results_of(call[], is_lone)
    finally
        disable_sigint() do
            @gpgcd discard(call[]::Ptr{Cvoid})::Cvoid
            @gpgcd destroy(solver[]::Ptr{Cvoid})::Cvoid
        end
    end
end

function named(@nospecialize(options::NamedTuple))::Dict{Symbol,Any}
    found = Dict{Symbol,Any}()
    for k in 1:nfields(options)
        found[fieldname(typeof(options), k)] = getfield(options, k)
    end
    return found
end

function ask(find::String, given::Vector{Any}, options::Dict{Symbol,Any})::NamedTuple
    polynomials = Columns[columns("polynomial $k", value) for (k, value) in enumerate(given)]
    weighted, degree = read_weights(pop!(options, :weights, nothing), polynomials), pop!(options, :degree, nothing)
    degrees = degree === nothing ? Columns[] : Columns[read_degrees(degree)]
    parts = Columns[polynomials; weighted; degrees]
    count, is_lone = problem_count(parts), !any(part -> part.is_batch, parts)
    is_complex = any(part -> part isa Columns{ComplexF64}, polynomials)
    coefficients = [is_complex ? complex(part.values) : part.values for part in polynomials]
    each_degree = isempty(degrees) ? Cint[] : vec(degrees[1].values) .+ zeros(Cint, count)
    operands = map(eachindex(polynomials)) do k
        members = given[k] isa Tuple ? length(given[k]) : 1
        Operand(members, size(coefficients[k], 1) ÷ members, pointer(coefficients[k]), step_of(polynomials[k]),
                (isempty(weighted) ? (C_NULL, 0) : (pointer(weighted[k].values), step_of(weighted[k])))...)
    end
    merge!(options, Dict{Symbol,Any}(:find => find, :lone => is_lone))
    is_single(given) && (options[:single] = true)
    GC.@preserve coefficients weighted each_degree operands begin
        batch = Batch(is_complex, count, pointer(operands), length(operands),
                      isempty(degrees) ? C_NULL : pointer(each_degree))
        return solve(batch, is_lone, options)
    end
end
