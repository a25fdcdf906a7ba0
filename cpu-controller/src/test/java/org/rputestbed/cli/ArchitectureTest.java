package org.rputestbed.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.rputestbed");

  @Test
  void dependenciesPointOneWay() {
    slices().matching("org.rputestbed.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void receiversArePlainMaths() {
    noClasses()
        .that()
        .resideInAnyPackage("..receiver", "..kernel", "..planes")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.netty..", "com.google.protobuf..", "io.micrometer..", "org.rputestbed.wire..")
        .check(PRODUCT);
  }

  @Test
  void onlyCommandsKnowOfTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..cli", "..agent")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }
}
