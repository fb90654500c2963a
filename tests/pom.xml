<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.activestim</groupId><artifactId>activestim</artifactId><version>1.0.0</version>
  </parent>
  <artifactId>activestim-tests</artifactId>
  <name>ActiveStim end-to-end tests and benchmarks</name>

  <dependencies>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-fiji</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId><artifactId>ij</artifactId><version>${ij.version}</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.scijava</groupId><artifactId>scijava-common</artifactId><version>${scijava.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId><artifactId>jmh-core</artifactId><version>1.37</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId><artifactId>jmh-generator-annprocess</artifactId><version>1.37</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <!-- The tests' paths have accents, which Java cannot open in the bare C locale. -->
          <environmentVariables><LC_ALL>C.UTF-8</LC_ALL></environmentVariables>
        </configuration>
        <executions>
          <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
