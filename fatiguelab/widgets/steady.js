// A chart takes the height that the words leave, so a reading that gained and lost a line would
// shake it under a moving slider. Words keep the room they have had until a button or menu is used.
// Charts are pinned meanwhile, or each new reading would lay the whole drawing out again.
anchor => {
  const all = selector => [...anchor.closest('.fl-lab').querySelectorAll(selector)];
  let words = [], figures = [];
  const pin = (figure, height) => figure.style.minHeight = figure.style.maxHeight = height ? `${height}px` : '';
  const sizes = new ResizeObserver(changes => {
    for (const {target, contentRect} of changes) target.style.minHeight = `${contentRect.height}px`;
    for (const figure of figures) pin(figure);
    const heights = figures.map(figure => figure.getBoundingClientRect().height);
    figures.forEach((figure, index) => pin(figure, heights[index]));
  });
  const hold = () => {
    if (words.length) return;
    [words, figures] = [all('.fl-main .widget-html'), all('.bqplot.figure')];
    for (const each of words) sizes.observe(each);
  };
  const release = () => {
    sizes.disconnect();
    for (const each of [...words, ...figures]) pin(each);
    words = figures = [];
  };
  const choose = ({target}) => {
    if (target.closest?.('.fl-lab')?.contains(anchor)) (target.closest('.widget-slider') ? hold : release)();
  };
  for (const name of ['pointerdown', 'keydown']) document.addEventListener(name, choose, true);
  addEventListener('resize', release);
}
