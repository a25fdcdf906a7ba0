package org.rputestbed.cli;

import java.util.Map;
import org.rputestbed.setting.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists a long row of options under headings. */
final class OptionSections implements IHelpSectionRenderer {
  /** By the option that a section starts with. */
  private static final Map<String, String> HEADINGS =
      Map.of(
          "--repeat", "The grid",
          "--lab", "Agents",
          "--antennas", "Signals",
          "--receiver", "Receiver",
          "--vectors", "Length and load",
          "--on-failure", "Faults",
          "--channels", "Your own files",
          "--out", "Results");

  /** Commands with no more options than this need no headings. */
  private static final int FEW = 20;

  private OptionSections() {}

  static void applyTo(CommandLine command) {
    if (command.getCommandSpec().options().size() > FEW) {
      command
          .getHelpSectionMap()
          .put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionSections());
    }
  }

  @Override
  public String render(Help help) {
    StringBuilder text = new StringBuilder();
    for (OptionSpec option : help.commandSpec().options()) {
      String heading =
          Settings.SUBJECTS.stream()
              .filter(subject -> subject.settings().get(0).option().equals(option.longestName()))
              .map(Settings.Subject::heading)
              .findFirst()
              .orElse(HEADINGS.get(option.longestName()));
      if (heading != null) {
        text.append(help.createHeading("%n" + heading + ":%n"));
      }
      Help.Layout layout = help.createDefaultLayout();
      layout.addOption(option, help.parameterLabelRenderer());
      text.append(layout);
    }
    return text.toString();
  }
}
