package org.rputestbed.cli;

import org.rputestbed.setting.Choices;
import org.rputestbed.setting.Setting;
import org.rputestbed.setting.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** An option for each declared {@link Setting}. */
final class SettingOptions {
  private Choices choices = Choices.NONE;

  @Spec(Spec.Target.SELF)
  void declare(CommandSpec spec) {
    for (Setting<?> setting : Settings.ALL) {
      spec.addOption(
          OptionSpec.builder(setting.option())
              .type(String.class)
              .paramLabel(setting.kind().placeholder())
              .description(setting.helpWithDefault().replace("%", "%%"))
              .hasInitialValue(false)
              .setter(
                  new ISetter() {
                    @Override
                    public <T> T set(T text) {
                      choices = choices.withText(setting, text.toString());
                      return text;
                    }
                  })
              .build());
    }
  }

  Choices choices() {
    return choices;
  }
}
