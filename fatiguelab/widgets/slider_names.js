// ipywidgets leaves a slider's handle nameless, so give it the slider's tooltip as its name.
() => {
  const name = () => {
    for (const handle of document.querySelectorAll('.fl-lab .noUi-handle'))
      handle.setAttribute('aria-label', handle.closest('.widget-slider').querySelector('label').title);
  };
  setTimeout(name, 1000);
  // Sliders come and go, and change their meaning, so name them afresh as the focus moves.
  if (!document.fatiguelabNamesSliders)
    document.addEventListener('focusin', event => event.target.closest?.('.fl-lab') && name());
  document.fatiguelabNamesSliders = true;
}
