// A JupyterLab extension that runs a lesson when it is first shown, so that its labs are live.
// It is written directly as the container that JupyterLab loads, so there is nothing to build.
(() => {
  "use strict";
  const NAME = "fatiguelab-live-lessons";
  let sharedPackages;

  async function load(name) {
    const [provider] = Object.values(sharedPackages[name]);
    return (await provider.get())();
  }

  async function kernelHasRunNothing(kernel) {
    const reply = await kernel.requestExecute({ code: "", silent: true }).done;
    return reply.content.execution_count === 0;
  }

  async function plugin() {
    const { INotebookTracker } = await load("@jupyterlab/notebook");
    const { CodeCell } = await load("@jupyterlab/cells");
    const { PageConfig } = await load("@jupyterlab/coreutils");
    // Only the course's own lessons: opening any other notebook must never run it.
    const lessons = new Set(JSON.parse(PageConfig.getOption("fatiguelabLessons") || "[]"));
    const seen = new WeakSet();

    async function bringToLife(panel) {
      await Promise.all([panel.context.ready, panel.revealed, panel.sessionContext.ready]);
      const kernel = panel.sessionContext.session?.kernel;
      if (!kernel) return;
      await kernel.info;
      const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
      // After a page reload, saved labs reconnect to their kernel and keep their state.
      const hasOutputs = cells.some((cell) => cell.model.outputs.length > 0);
      if (hasOutputs && !(await kernelHasRunNothing(kernel))) return;

      cells.forEach((cell) => cell.model.clearExecution());
      for (const cell of cells) {
        if (panel.isDisposed) return;
        // One at a time, so that an error in the reader's own cell spares the labs below it.
        if (!cell.isDisposed) await CodeCell.execute(cell, panel.sessionContext);
      }
    }

    function activate(app, notebooks) {
      function showCurrent() {
        const panel = notebooks.currentWidget;
        if (!panel || seen.has(panel) || !lessons.has(panel.context.path)) return;
        seen.add(panel);
        bringToLife(panel).catch((error) => console.warn("The lesson was not run:", error));
      }
      // Wait for the tabs of the last visit to be restored, and run only the one in front.
      app.restored.then(() => {
        notebooks.currentChanged.connect(showCurrent);
        showCurrent();
      });
    }

    return { id: `${NAME}:plugin`, autoStart: true, requires: [INotebookTracker], activate };
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[NAME] = {
    init(packages) {
      sharedPackages = packages;
    },
    async get() {
      const module = { __esModule: true, default: await plugin() };
      return () => module;
    },
  };
})();
