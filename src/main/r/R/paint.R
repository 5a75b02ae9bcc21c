# Paints a tree by its rates, with the scale, the colours and the order of the report's figure.

report_palette <- function() {
  grDevices::colorRampPalette(c("#0d0887", "#6a00a8", "#b12a90", "#e16462", "#fca636"))(64)
}

# A narrow range is widened, or noise would be painted. A wide one gets a log scale.
colour_scale <- function(values) {
  ends <- range(values, finite = TRUE)
  is_uniform <- diff(ends) <= 1e-9 * max(abs(ends))
  ends <- ends + c(-1, 1) * max(0, 0.3 * max(abs(ends)) - diff(ends)) / 2
  is_log <- ends[1] > 0 && ends[2] > 4 * ends[1]
  share <- function(value) {
    if (is_uniform) {
      rep(0.25, length(value))
    } else if (is_log) {
      log(value / ends[1]) / log(ends[2] / ends[1])
    } else {
      (value - ends[1]) / diff(ends)
    }
  }
  ticks <- if (is_log) as.vector(outer(c(1, 2, 5), 10^(-30:30))) else pretty(ends)
  ticks <- if (is_uniform) signif(mean(ends), 3) else ticks[ticks >= ends[1] & ticks <= ends[2]]
  if (length(ticks) > 7) ticks <- ticks[log10(ticks) %% 1 == 0]
  list(share = share, ticks = ticks, is_log = is_log)
}

# It is placed in inches from the figure's top left corner, so that it suits a device of any size.
draw_key <- function(scale, palette, label) {
  corner <- c(graphics::grconvertX(0, "nfc", "inches"), graphics::grconvertY(1, "nfc", "inches"))
  width <- min(3, 0.8 * graphics::par("fin")[1])
  x <- function(share) graphics::grconvertX(corner[1] + 0.25 + share * width, "inches")
  y <- function(down) graphics::grconvertY(corner[2] - down, "inches")
  steps <- seq_along(palette) / length(palette)
  graphics::rect(x(steps - steps[1]), y(0.44), x(steps), y(0.3), col = palette, border = palette, xpd = NA)
  places <- x(scale$share(scale$ticks))
  graphics::segments(places, y(0.44), places, y(0.48), xpd = NA)
  graphics::text(places, y(0.58), sprintf("%g", scale$ticks), cex = 0.8, xpd = NA)
  graphics::text(x(0), y(0.17), paste0(label, if (scale$is_log) " (log scale)"), adj = 0, cex = 0.9, xpd = NA)
}

draw_ages <- function(tree, is_fan) {
  root <- max(ape::node.depth.edgelength(tree))
  ages <- Filter(function(age) age <= root, pretty(c(0, root)))
  if (is_fan) {
    graphics::symbols(0 * ages, 0 * ages, circles = root - ages, inches = FALSE, add = TRUE, fg = "#00000022")
    graphics::text((root - ages) * cos(-0.122), (root - ages) * sin(-0.122), ages, cex = 0.7)
  } else {
    graphics::axis(1, at = root - ages, labels = ages, cex.axis = 0.8)
  }
  graphics::mtext("millions of years ago", 1, line = if (is_fan) 0 else 2.2, at = if (is_fan) 0 else root / 2)
}

plot.lockstep_rates <- function(x, rate = "speciation", palette = report_palette(), ...) {
  choices <- setdiff(names(Filter(is.numeric, x$branches)), c("parent", "node", "branch"))
  if (!isTRUE(rate %in% choices)) fail(paste("`rate` is one of", toString(choices)))
  values <- x$branches[[rate]]
  scale <- colour_scale(values)
  shares <- pmin(1, pmax(0, scale$share(values)))
  colours <- ifelse(is.na(values), "grey", palette[1 + round(shares * (length(palette) - 1))])
  given <- list(...)
  tips <- length(x$tree$tip.label)
  type <- if (!is.null(given$type)) given$type else if (tips > 100) "fan" else "phylogram"
  is_fan <- type == "fan"
  old <- graphics::par(mai = c(if (is_fan) 0.3 else 0.7, 0.2, 0.75, 0.1))
  on.exit(graphics::par(old))

  # The inches that each name has, and so the one in how many that is shown.
  room <- (if (is_fan) 0.7 * pi * min(graphics::par("pin")) else graphics::par("pin")[2]) / tips
  size <- max(0.45, min(0.9, room / graphics::par("cin")[2] * 1.2))
  shown <- written_tips(x$tree)[seq(1, tips, by = ceiling(0.8 * size * graphics::par("cin")[2] / room))]
  tree <- x$tree
  tree$tip.label[-shown] <- ""
  own <- list(
    type = type, edge.width = max(0.6, min(2.5, 60 * room)), cex = size, open.angle = 14,
    label.offset = 0.015 * max(ape::node.depth.edgelength(tree)), y.lim = if (type == "phylogram") c(tips, 1)
  )
  do.call(ape::plot.phylo, c(list(tree, edge.color = colours), given, own[!names(own) %in% names(given)]))
  if (is_fan || (type == "phylogram" && is.null(given$direction))) draw_ages(tree, is_fan)
  is_rate <- grepl("^(speciation|extinction|net_div)", rate)
  draw_key(scale, palette, paste0(chartr("_", " ", rate), if (is_rate) ", per lineage per million years"))
  invisible(x)
}
