// Stops a file that is too large before it is sent, and says so beside the button.
(anchor, limit, refusal) => {
  const message = anchor.previousElementSibling;
  const check = event => {
    const file = event.target.files[0];
    message.hidden = !file || file.size <= limit;
    if (!message.hidden) {
      message.textContent = `Not loaded. ${file.name} ${refusal}`;
      event.stopImmediatePropagation();
    }
  };
  // The widget keeps its file input outside the page. It shows only as the button clicks it.
  document.addEventListener('click', ({target}) => {
    if (!target.closest?.('.fl-upload')?.contains(anchor)) return;
    const inputs = HTMLInputElement.prototype;
    inputs.click = function () {
      delete inputs.click;
      if (this.type === 'file') this.addEventListener('change', check, {capture: true, once: true});
      this.click();
    };
    setTimeout(() => delete inputs.click);
  }, {capture: true});
}
