// Tells the values of the symbol under the pointer. They are read back from the drawing, so
// that hovering needs no kernel and a moving slider sends nothing more.
() => {
  if (document.fatiguelabHovers) return;
  document.fatiguelabHovers = true;
  const tip = Object.assign(document.createElement('div'), {className: 'fl-tip'});

  function* symbols(figure, box, names) {
    for (const path of figure.querySelectorAll('path.line, path.dot')) {
      const name = names[path.getAttribute('style')?.match(/fl-[0-9a-f]{32}/)?.[0]];
      if (name === undefined || !path.checkVisibility()) continue;
      if (path.classList.contains('dot')) {
        const centre = path.getScreenCTM();
        yield [centre.e - box.left, centre.f - box.top, name];
      } else {
        for (const [, x, y] of (path.getAttribute('d') ?? '').matchAll(/[ML]([^,]+),([^MLZ]+)/g))
          yield [+x, +y, name];
      }
    }
  }

  const reading = ({label, low, high, log, percent}, share) => {
    let value = log ? low * (high / low) ** share : low + (high - low) * share;
    if (!log && Math.abs(value) < 1e-5 * (high - low)) value = 0;
    const [, name, unit] = label.match(/^(.*?)(?: \(([^()]*)\)(?:,.*)?)?$/);
    const text = value.toLocaleString('en', {
      maximumSignificantDigits: 4,
      style: percent ? 'percent' : 'decimal',
      notation: value && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e10) ? 'scientific' : 'standard',
    });
    return `${name}: ${text} ${unit ?? ''}`.trim();
  };

  const follow = event => {
    const figure = event.target.closest?.('.fl-chart .bqplot.figure');
    const described = figure?.parentElement.querySelector('[data-hover]');
    if (!described || (event.type === 'pointermove' && event.buttons)) return tip.remove();
    const {names, axes} = JSON.parse(described.dataset.hover);
    const box = figure.getBoundingClientRect();
    let nearest, reach = parseFloat(getComputedStyle(figure).fontSize);
    for (const symbol of symbols(figure, box, names)) {
      const distance = Math.hypot(box.left + symbol[0] - event.clientX, box.top + symbol[1] - event.clientY);
      if (distance < reach) [nearest, reach] = [symbol, distance];
    }
    if (!nearest) return tip.remove();
    const [x, y, name] = nearest, shares = [x / box.width, 1 - y / box.height];
    const lines = [name, ...[1, 0].map(i => axes[i] && reading(axes[i], shares[i]))];
    tip.textContent = lines.filter(Boolean).join('\n');
    if (!tip.textContent) return tip.remove();
    const side = (near, far) => near ? `calc(-100% - ${far})` : far;
    tip.style.cssText = `left:${figure.offsetLeft + x}px;top:${figure.offsetTop + y}px;` +
      `translate:${side(shares[0] > 0.5, '.7em')} ${side(shares[1] < 0.6, '.7em')}`;
    figure.parentElement.append(tip);
  };
  document.addEventListener('pointermove', follow);
  document.addEventListener('pointerdown', follow);  // a finger cannot hover
}
