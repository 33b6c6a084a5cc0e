# The form of a study's config. A `description` completes the sentence "KEY must be ..." in an error message.
$schema: https://json-schema.org/draft/2020-12/schema
description: a mapping of keys to values
type: object
required: [name, experiments]
additionalProperties: false
properties:
  name: {$ref: "#/$defs/name"}
  title: {$ref: "#/$defs/text"}
  folder: {$ref: "#/$defs/text"}
  n: {$ref: "#/$defs/wholes"}
  P: {$ref: "#/$defs/wholes"}
  runs: {$ref: "#/$defs/counts"}
  turns: {$ref: "#/$defs/count"}
  patience: {$ref: "#/$defs/patience"}
  threshold: {$ref: "#/$defs/shares"}
  threads: {$ref: "#/$defs/counts"}
  kernel: {$ref: "#/$defs/kernels"}
  time_limit: {$ref: "#/$defs/seconds"}
  memory_limit: {$ref: "#/$defs/megabytes"}
  per_solver: {$ref: "#/$defs/per_solver"}
  metrics: {$ref: "#/$defs/metrics"}
  figures:
    description: a mapping with a width or a style
    type: object
    additionalProperties: false
    properties:
      width: {description: a number of inches from 2 to 20, type: number, minimum: 2, maximum: 20}
      style: {description: "a Matplotlib style's name, file or settings", type: [string, object], minLength: 1}
  experiments:
    description: a list of at least one experiment
    type: array
    minItems: 1
    items: {$ref: "#/$defs/experiment"}

$defs:
  experiment:
    description: a mapping with a name, solvers, and a family or files
    type: object
    required: [name, solvers]
    additionalProperties: false
    properties:
      name: {$ref: "#/$defs/name"}
      title: {$ref: "#/$defs/text"}
      solvers:
        description: a name, or a list of solvers with different names
        type: [string, array]
        minItems: 1
        items: {$ref: "#/$defs/solver"}
      metrics: {$ref: "#/$defs/metrics"}
      baseline:
        description: "a solver's name, or one setting such as {name: mine, parameters: {alpha: 2}}"
        type: [string, object]
        required: [name]
        additionalProperties: false
        properties:
          name: {$ref: "#/$defs/text"}
          parameters:
            description: a mapping from the names of the solver's parameters to one value each
            type: object
            additionalProperties: {description: one value, type: [number, string, boolean]}
      family: {$ref: "#/$defs/names"}
      n: {$ref: "#/$defs/wholes"}
      m: {$ref: "#/$defs/sizes"}
      density: {$ref: "#/$defs/numbers"}
      k: {$ref: "#/$defs/sizes"}
      P: {$ref: "#/$defs/wholes"}
      seed: {$ref: "#/$defs/wholes"}
      parameters: {$ref: "#/$defs/generator_parameters"}
      instances:
        description: a list of at least one mapping
        type: array
        minItems: 1
        items: {$ref: "#/$defs/instance"}
      files:
        description: a path, or a list of at least one file, folder or pattern
        type: [string, array]
        minLength: 1
        minItems: 1
        items: {$ref: "#/$defs/file"}
      runs: {$ref: "#/$defs/counts"}
      turns: {$ref: "#/$defs/count"}
      patience: {$ref: "#/$defs/patience"}
      threshold: {$ref: "#/$defs/shares"}
      threads: {$ref: "#/$defs/counts"}
      kernel: {$ref: "#/$defs/kernels"}
      time_limit: {$ref: "#/$defs/seconds"}
      memory_limit: {$ref: "#/$defs/megabytes"}
      per_solver: {$ref: "#/$defs/per_solver"}

  solver:
    description: a name, or a mapping with a name and a command, a function or parameters
    type: [string, object]
    required: [name]
    additionalProperties: false
    properties:
      name:
        description: text on one line, with no space at either end
        type: string
        pattern: '^(?! )[^\x00-\x1f\x7f]+(?<! )$(?!\n)'
      kind: {description: "tree, flow or global", enum: [tree, flow, global]}
      command:
        description: "a command line in quotes, or a list of its words"
        type: [string, array]
        items: {description: a word (put it in quotes), type: [string, integer]}
      input: {description: "cut, max, metis or edges", enum: [cut, max, metis, edges]}
      stdin: {description: true or false, type: boolean}
      parse:
        description: "a mapping from value, seconds or a metric's name to a pattern"
        type: object
        propertyNames:
          description: "named with up to 60 letters, digits, _, . and -"
          type: string
          pattern: &metric '^\w[\w.-]{0,59}$(?!\n)'
        additionalProperties: {description: a regular expression in single quotes, type: string}
      function: {$ref: "#/$defs/text"}
      solver: {$ref: "#/$defs/text"}
      parameters:
        description: a mapping from the names of the solver's parameters to values
        type: object
        propertyNames: {description: "named with letters, digits, _ and -", type: string, pattern: '^[^\W\d][\w-]*$'}
        additionalProperties: {$ref: "#/$defs/values"}
      depends:
        description: a path, or a list of files, folders and patterns
        type: [string, array]
        minLength: 1
        items: {$ref: "#/$defs/text"}

  instance:
    description: "a mapping such as {n: 30, m: 50, k: 2}"
    type: object
    additionalProperties: false
    properties:
      family: {$ref: "#/$defs/names"}
      n: {$ref: "#/$defs/wholes"}
      m: {$ref: "#/$defs/sizes"}
      density: {$ref: "#/$defs/numbers"}
      k: {$ref: "#/$defs/sizes"}
      P: {$ref: "#/$defs/wholes"}
      seed: {$ref: "#/$defs/wholes"}
      parameters: {$ref: "#/$defs/generator_parameters"}

  generator_parameters:
    description: a mapping from the names of your generator's parameters to values
    type: object
    propertyNames: {$ref: "#/$defs/text"}
    additionalProperties: {$ref: "#/$defs/values"}
  values:
    description: a value, a list of values or a range
    anyOf:
      - type: [number, string, boolean]
      - {type: array, minItems: 1, items: {type: [number, string, boolean]}}
      - $ref: "#/$defs/range"

  metrics:
    description: a metric's name, or a list of different names
    type: [string, array]
    uniqueItems: true
    pattern: *metric
    items: {description: "a metric's name, of letters, digits, _, . and -", type: string, pattern: *metric}

  file:
    description: a path, or a mapping with a path and reading options
    type: [string, object]
    minLength: 1
    required: [path]
    additionalProperties: false
    properties:
      path: {$ref: "#/$defs/text"}
      name: {$ref: "#/$defs/text"}
      format: {$ref: "#/$defs/text"}
      source: {$ref: "#/$defs/column"}
      target: {$ref: "#/$defs/column"}
      capacity: {$ref: "#/$defs/column"}
      id: {$ref: "#/$defs/column"}
      one_way: {$ref: "#/$defs/column"}
      reverse_capacity: {$ref: "#/$defs/column"}
      in_service: {$ref: "#/$defs/column"}
      look_alikes: {description: keep or merge, enum: [keep, merge]}
      directions: {description: "min, max or sum", enum: [min, max, sum]}
      missing: {description: "a number from 0, or inf", type: [number, string]}
      sheet: {description: "a sheet's name or position", type: [string, integer]}
      relation: {description: "a relation's name or number", type: [string, integer]}
      label: {$ref: "#/$defs/text"}
      header: {description: true or false, type: boolean}
      delimiter: {$ref: "#/$defs/text"}
      decimal: {$ref: "#/$defs/text"}
      encoding: {$ref: "#/$defs/text"}
      terminals:
        description: a list of two different nodes (put labels in quotes)
        type: array
        minItems: 2
        maxItems: 2
        uniqueItems: true
        items: {description: a node's label (put it in quotes), type: [string, integer]}
      optional: {description: true or false, type: boolean}

  per_solver:
    description: a mapping from solvers to their own runs and limits
    type: object
    additionalProperties:
      description: a mapping with runs, turns, patience, time_limit or memory_limit
      type: object
      additionalProperties: false
      properties:
        runs: {$ref: "#/$defs/count"}
        turns: {$ref: "#/$defs/count"}
        patience: {$ref: "#/$defs/patience"}
        time_limit: {$ref: "#/$defs/seconds"}
        memory_limit: {$ref: "#/$defs/megabytes"}

  # Names become file names, and Snakemake reads braces as wildcards and <word> as a path variable.
  name:
    description: text of at most 80 characters without / \ { } or a <word>, with no dot first and no space at either end
    type: string
    maxLength: 80
    pattern: '^(?![. ])(?!.*<[a-z][a-z0-9_]*>)[^/\\{}\x00-\x1f\x7f]+(?<! )$(?!\n)'
  text: {description: text (put it in quotes), type: string, minLength: 1}
  names:
    description: a name, or a list of different names
    type: [string, array]
    minItems: 1
    uniqueItems: true
    items: {description: a name, type: string}
  kernels:
    description: tuned, plain or a list of both
    enum: [tuned, plain, [tuned], [plain], [tuned, plain], [plain, tuned]]
  column: {description: a column's name or position, type: [string, integer]}
  count: {description: a whole number from 1, type: integer, minimum: 1}
  seconds: {description: a number of seconds above 0, type: number, exclusiveMinimum: 0, maximum: 10000000}
  patience: {description: a number of seconds from 0, type: number, minimum: 0, maximum: 10000000}
  megabytes: {description: a number of megabytes above 0, type: number, exclusiveMinimum: 0, maximum: 1000000000}

  # Each of these takes one value, a list or a range. A range's values are checked once it is spelled out.
  wholes:
    description: a whole number, a list of them or a range
    type: [integer, array, object]
    items: {description: a whole number, type: integer}
    $ref: "#/$defs/sweep"
  sizes:
    description: a whole number, a multiple of n such as 1.4n, a list of them or a range
    type: [integer, string, array, object]
    pattern: &multiple '^[0-9]+(\.[0-9]+)?n$'
    items: {description: a whole number or a multiple of n such as 1.4n, type: [integer, string], pattern: *multiple}
    $ref: "#/$defs/sweep"
  counts:
    description: a whole number from 1, a list of them or a range
    type: [integer, array, object]
    minimum: 1
    items: {description: a whole number from 1, type: integer, minimum: 1}
    $ref: "#/$defs/sweep"
  numbers:
    description: a number, a list of them or a range
    type: [number, array, object]
    items: {description: a number, type: number}
    $ref: "#/$defs/sweep"
  shares:
    description: a share from 0 to 1 (0.8 for 80%), a list of them or a range
    type: [number, array, object]
    minimum: 0
    maximum: 1
    items: {description: a share from 0 to 1 (0.8 for 80%), type: number, minimum: 0, maximum: 1}
    $ref: "#/$defs/sweep"
  sweep:
    description: a list of different values, at least one
    minItems: 1
    uniqueItems: true
    if: {type: object}
    then: {$ref: "#/$defs/range"}
  range:
    description: a range with either a step or a factor
    type: object
    required: [from, to]
    not: {required: [step, factor]}
    additionalProperties: false
    properties:
      from: {description: a number, type: number}
      to: {description: a number, type: number}
      step: {description: a number other than 0, type: number, not: {const: 0}}
      factor: {description: a number above 1, type: number, exclusiveMinimum: 1}
