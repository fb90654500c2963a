<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.activestim</groupId><artifactId>activestim</artifactId><version>1.0.0</version>
  </parent>
  <artifactId>activestim-mm</artifactId>
  <name>ActiveStim for Micro-Manager</name>

  <dependencies>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.micro-manager.mmcorej</groupId><artifactId>MMCoreJ</artifactId><version>10.1.1.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>17.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId><artifactId>jfreechart</artifactId><version>1.5.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId><artifactId>ij</artifactId><version>${ij.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.scijava</groupId><artifactId>scijava-common</artifactId><version>${scijava.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache-extras.beanshell</groupId><artifactId>bsh</artifactId><version>2.0b6</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
