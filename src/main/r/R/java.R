# Runs the command line, and passes on what it says.

java_advice <- paste(
  "Lockstep needs Java 17 or later. Install it with 'apt install default-jre-headless',",
  "'brew install openjdk' or 'conda install openjdk', or from https://adoptium.net.",
  "Then put java on the PATH, or set JAVA_HOME."
)

fail <- function(text, class = "lockstep_input_error", ...) {
  stop(errorCondition(text, ..., class = c(class, "lockstep_error")))
}

# Returns the command's JSON, as nested lists.
execute <- function(scratch, arguments, progress) {
  write_utf8(as_json(as.list(arguments)), file.path(scratch, "arguments.json"))
  output <- file.path(scratch, "output.json")
  java <- find_java()
  process <- processx::process$new(
    java, java_arguments(java, scratch),
    stdout = output, stderr = "|", env = java_environment(), encoding = "UTF-8"
  )
  on.exit(process$kill())
  events <- listen(process, progress)
  process$wait()
  status <- process$get_exit_status()

  texts <- function(kind) vapply(Filter(function(e) e$event == kind, events), `[[`, "", "text")
  answer <- tryCatch(jsonlite::read_json(output), error = function(e) NULL)
  error <- Find(function(e) e$event == "error", events)
  has_failures <- status != 0 && !is.null(answer) && is.null(error)
  warnings <- c(texts("warning"), if (has_failures) "some runs failed; results.csv has their messages")
  for (text in unique(warnings)) {
    warning(warningCondition(text, class = "lockstep_warning"))
  }
  if (!is.null(error)) {
    fail(
      error$text, if (status == 2) "lockstep_input_error",
      file = error$file, line = error$line, column = error$column, partial = answer
    )
  }
  if (is.null(answer)) {
    explain_silence(java, status, c(texts("note"), readLines(output, warn = FALSE)))
  }
  answer
}

explain_silence <- function(java, status, said) {
  # What an old Java says, and macOS's stand-in for a missing one.
  if (any(grepl("UnsupportedClassVersionError|locate a Java Runtime|No Java runtime", said))) {
    fail(paste(java, "cannot run Lockstep.", java_advice), "lockstep_java_error")
  }
  fail(paste(c(sprintf("Java ended with status %d and no result.", status), said), collapse = "\n"), NULL)
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  candidates <- if (nzchar(home)) file.path(home, "bin", c("java", "java.exe")) else Sys.which("java")
  java <- Find(file.exists, unname(candidates))
  if (is.null(java)) {
    where <- if (nzchar(home)) sprintf("under JAVA_HOME (%s).", home) else "on the PATH."
    fail(paste("There is no java", where, java_advice), "lockstep_java_error")
  }
  java
}

java_file <- function(name) system.file("java", name, package = "lockstep", mustWork = TRUE)

java_arguments <- function(java, scratch) {
  options <- paste0("@", java_file("jvm.options"))
  collector <- paste0("@", java_file("collector.options"))
  variables <- Sys.getenv(c("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"))
  own <- strsplit(trimws(variables[[1]]), "\\s+")[[1]]
  if (any(grepl("GC|@|-XX:Flags=|-XX:VMOptionsFile=", variables))) {
    trial <- processx::run(java, c(options, collector, own, "-version"), error_on_status = FALSE)
    if (trial$status != 0) collector <- NULL
  }
  c(options, collector, own, paste0("-Dlockstep.client=", scratch), "-jar", java_file("lockstep.jar"))
}

# Java cannot open a file with a non-ASCII name in the C locale.
java_environment <- function() {
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    variables <- unclass(Sys.getenv())
    variables[["LC_ALL"]] <- "C.UTF-8"
    variables
  }
}

# Reads Java's standard error to its end, and shows at once what is for the user now.
listen <- function(process, progress) {
  screen <- new_screen()
  on.exit(screen$end_line())
  events <- list()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (line in process$read_error_lines()) {
      is_event <- startsWith(line, '{"event":') && endsWith(line, "}")
      event <- if (is_event) jsonlite::parse_json(line) else list(event = "note", text = line)
      switch(event$event,
        progress = if (progress) screen$draw(event$text),
        message = screen$say(event$text),
        note = if (progress) screen$say(event$text)
      )
      if (event$event != "progress") events[[length(events) + 1]] <- event
    }
  }
  events
}

# A console's bar is drawn over. A log gets a line every ten seconds.
new_screen <- function() {
  redraws <- interactive() || isatty(stderr())
  line_is_open <- FALSE
  next_log_line <- Sys.time()
  end_line <- function() {
    if (line_is_open) message("")
    line_is_open <<- FALSE
  }
  say <- function(text) {
    end_line()
    message(text)
  }
  draw <- function(bar) {
    if (redraws) {
      message("\r", bar, appendLF = FALSE)
      line_is_open <<- TRUE
    } else if (Sys.time() >= next_log_line) {
      say(bar)
      next_log_line <<- Sys.time() + 10
    }
  }
  list(draw = draw, say = say, end_line = end_line)
}
